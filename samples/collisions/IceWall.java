class IceWall extends Wall {}
