class Numbers {
    static final int SMALL = 100, LARGE = SMALL * 2, LATER = Other.EARLY - 1;
    static final Integer BOXED = 1;
    interface Other { int EARLY = Byte.MAX_VALUE + 1; }

    void is(byte value) {}
    void is(short value) {}
    void is(char value) {}
    void is(int value) {}
    void is(long value) {}
    void is(float value) {}
    void is(double value) {}
    void is(boolean value) {}
    void is(Object value) {}

    <T extends Long> void promotion(byte b, char c, Short s, T l, Boolean flag) {
        is(b + b); is(-c); is(~s); is(+l); is(b << l); is(l >>> b); is(l * 1f); is(c / 1d); is(c ^ 1L);
        is(b++); is(--s); is(b += 1.5); is(c = 1); is(flag & flag); is(!flag); is(c + "");
        is(0x1p1f); is(0xFFf); is(1e1); is(0b1L); is(017);
    }

    void conditionals(boolean flag, byte b, char c, Short s, Integer i, Long l, Character letter) {
        is(flag ? b : s); is(flag ? b : c); is(flag ? letter : 0); is(flag ? c : -1); is(flag ? i : l);
        var boxed = flag ? i : i;
        var unboxed = flag ? i : 1;
        var nullable = flag ? null : b;
        is(boxed); is(unboxed); is(nullable);
    }

    void constantsNarrowAConditional(boolean flag, byte b, char c) {
        final int local = 1;
        final var inferred = 2;
        final int assigned;
        assigned = 1;
        int variable = 1;
        is(flag ? b : SMALL); is(flag ? b : LARGE); is(flag ? b : LATER); is(flag ? b : Other.EARLY);
        is(flag ? b : local + inferred); is(flag ? b : assigned); is(flag ? b : variable); is(flag ? b : BOXED);
        is(flag ? b : (int) 1e2); is(flag ? b : 1 << 33); is(flag ? b : 1 / 0); is(flag ? b : (int) (0f / 0));
        is(flag ? b : Integer.MAX_VALUE * 2); is(flag ? b : Integer.MIN_VALUE / -1); is(flag ? c : -1 >>> 16);
        is(flag ? b : 'a' + '\u0001'); is(flag ? b : (int) 4294967297L);
        is(flag ? b : (int) (Object) 1);
    }
}
