class Ball {}
