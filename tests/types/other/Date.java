package other;

public class Date { public char getTime() { return 0; } }
