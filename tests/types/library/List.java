package library;

public class List {
    public static double of() { return 0; }
}
