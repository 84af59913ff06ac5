package graft.runtime;

import java.util.function.Predicate;

/** What Mockito and AssertJ are given in the place of a test that would see a wrapper. */
public final class Matching implements Predicate<Object> {
    private static final int SAME = 0;
    private static final int INSTANCE = 1;
    private static final int EXACT = 2;

    private final int kind;
    private final Object wanted;

    private Matching(int kind, Object wanted) {
        this.kind = kind;
        this.wanted = wanted;
    }

    public static Matching same(Object object) {
        return new Matching(SAME, object);
    }

    public static Matching instanceOf(Class<?> type) {
        return new Matching(INSTANCE, type);
    }

    public static Matching exactly(Class<?> type) {
        return new Matching(EXACT, type);
    }

    @Override
    public boolean test(Object value) {
        switch (kind) {
            case SAME:
                return Wrapper.same(value, wanted);
            case INSTANCE:
                return Classes.isInstance((Class<?>) wanted, value);
            default:
                return value != null && Wrapper.unwrap(value).getClass() == wanted;
        }
    }
}
