package shop;

public record ItemView(String name) {}
