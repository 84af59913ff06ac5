class Wall {}
