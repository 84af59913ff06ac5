package graft.runtime;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collector;

/** The views of {@code Comparator} and {@code Collector}. */
@SuppressWarnings({"overrides", "rawtypes", "unchecked"})
public final class FunctionViews {
    private FunctionViews() {}

    public static class OfComparator extends View implements Comparator {
        private static final long serialVersionUID = 1L;

        private final Conversion elements$;

        protected OfComparator(Object target, Conversion elements) {
            super(target);
            this.elements$ = elements;
        }

        private Comparator order$() {
            return (Comparator) target$;
        }

        @Override
        public int compare(Object first, Object second) {
            return order$().compare(elements$.in(first), elements$.in(second));
        }

        @Override
        public Comparator reversed() {
            return (Comparator) Views.COMPARATOR.of(elements$).out(order$().reversed());
        }

        @Override
        public Comparator thenComparing(Comparator other) {
            Conversion viewing = Views.COMPARATOR.of(elements$);
            return (Comparator) viewing.out(order$().thenComparing((Comparator) viewing.in(other)));
        }
    }

    static final class OfCollector extends View implements Collector {
        private static final long serialVersionUID = 1L;

        private final Conversion elements$;
        private final Conversion result$;

        OfCollector(Object target, Conversion elements, Conversion result) {
            super(target);
            this.elements$ = elements;
            this.result$ = result;
        }

        private Collector collector$() {
            return (Collector) target$;
        }

        @Override
        public Supplier supplier() {
            return collector$().supplier();
        }

        @Override
        public BiConsumer accumulator() {
            BiConsumer accumulator = collector$().accumulator();
            return (container, element) -> accumulator.accept(container, elements$.in(element));
        }

        @Override
        public BinaryOperator combiner() {
            return collector$().combiner();
        }

        @Override
        public Function finisher() {
            return collector$().finisher().andThen(result$::out);
        }

        @Override
        public Set characteristics() {
            Set own = collector$().characteristics();
            if (result$ == Conversion.NONE || own.isEmpty()) {
                return own;
            }
            Set others = EnumSet.copyOf(own);
            others.remove(Collector.Characteristics.IDENTITY_FINISH);
            return others;
        }
    }
}
