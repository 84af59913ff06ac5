class Fireball extends Ball {}
