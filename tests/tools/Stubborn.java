package shop;

/** Plain Java, which overrides a method as it is written. */
final class Stubborn extends Sieve<String> {
    private static final long serialVersionUID = 1;

    static Sieve<String> make() {
        return new Stubborn();
    }

    @Override
    public <U> boolean is(Square seen, Object value) {
        return true;
    }
}
