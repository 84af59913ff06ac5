import java.util.*;

class Declarations {
    record Range<T extends Comparable<T>>(T low, int... steps) {
        Range { low.compareTo(low); steps = steps.clone(); }
        Range(String text, T low) { this(low, text.length()); }
        long low(int offset) { return steps[offset]; }
    }

    enum Sign {
        PLUS(1) { int extra; int apply() { return extra + weight; } },
        MINUS("".length());

        final int weight;
        Sign(int weight) { this.weight = weight; }
        int apply() { return valueOf("").weight + valueOf(Sign.class, "").weight; }
    }

    sealed interface Token permits Mark, Word {}
    enum Mark implements Token { DOT }
    record Word(String text) implements Token {}
    @interface Tag { String[] value(); int SIZE = 1; }

    void implicitMembers(Tag tag, Token token) {
        new Range<>("", 1, 2).low();
        new Range<>("", 1L).low(0);
        new Range<>(1).steps();
        new Word("").equals(token);
        Sign.values()[0].getDeclaringClass().getEnumConstants();
        EnumSet.of(Sign.PLUS).iterator().next();
        tag.value()[Tag.SIZE].length();
        tag.annotationType();
        var text = switch (token) { case Mark.DOT -> "."; case Word(var word) -> word; };
        text.length();
    }

    void variables(List<? extends Number> numbers, Map<String, ? super Long> map, int[] grid[]) {
        var number = numbers.get(0);
        var copy = new ArrayList<>(numbers);
        copy.get(0).equals(number);
        for (var entry : map.entrySet()) entry.getValue();
        for (var row : grid) for (var cell : row) cell++;
        var type = int.class;
        type.cast(null);
        var empty = new ArrayList<>();
        empty.get(0);
        long one = 1, many[] = {one};
        many.clone();
    }

    Object switchExpressions(Sign sign, Integer boxed, byte small) {
        var promoted = switch (sign) { case PLUS -> boxed; case MINUS -> 1f; };
        var narrow = switch (sign) { case PLUS -> small; case MINUS -> 1; };
        var same = switch (sign) { case PLUS -> boxed; default -> throw new Error(); };
        var nullable = switch (sign) { case PLUS -> 1; default -> null; };
        var letter = switch (sign) { case PLUS: yield 'c'; default: { yield 0; } };
        var nested = switch (sign) {
            case PLUS -> { var inner = switch (small) { default -> { yield ""; } }; yield new Error(inner); }
            case MINUS -> new Exception();
        };
        return List.of(promoted, narrow, same, nullable, letter, nested);
    }
}
