package hire;

public record Tariff(String model, long centsPerHour, long excessCents) {}
