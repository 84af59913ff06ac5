import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.commons.lang3.Range;
import org.apache.commons.lang3.builder.CompareToBuilder;
import org.apache.commons.lang3.concurrent.LazyInitializer;
import org.apache.commons.lang3.function.Failable;
import org.apache.commons.lang3.function.FailableFunction;
import org.apache.commons.lang3.math.Fraction;
import org.apache.commons.lang3.mutable.MutableInt;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.commons.lang3.stream.LangCollectors;
import org.apache.commons.lang3.tuple.Pair;

/** Calls Commons Lang widely, and prints every result, so that two builds of the library can be compared. */
public final class LangTour {
    private static final String CLASSES = "ArrayFill ArraySorter ArrayUtils BooleanUtils CharSequenceUtils CharSetUtils CharUtils "
            + "ClassUtils Conversion EnumUtils LocaleUtils ObjectUtils RegExUtils StringEscapeUtils StringUtils Validate "
            + "math.IEEE754rUtils math.NumberUtils text.WordUtils time.DurationFormatUtils";
    private static final int ROUNDS = 6;

    private LangTour() {}

    public static void main(String[] args) throws Exception {
        for (String name : CLASSES.split(" ")) {
            Method[] methods = Class.forName("org.apache.commons.lang3." + name).getMethods();
            Arrays.sort(methods, Comparator.comparing(LangTour::describe));
            for (Method method : methods) {
                if (Modifier.isStatic(method.getModifiers()) && !method.getName().matches("shuffle|identity.*|available.*|wait")) {
                    callWithSamples(method);
                }
            }
        }
        useGenerics();
    }

    private static String describe(Method method) {
        return method.getName() + Arrays.toString(method.getParameterTypes());
    }

    private static void callWithSamples(Method method) throws IllegalAccessException {
        for (int round = 0; round < ROUNDS; round++) {
            Class<?>[] types = method.getParameterTypes();
            Object[] arguments = new Object[types.length];
            for (int i = 0; i < types.length; i++) {
                arguments[i] = sample(types[i], round + i * (round % 3));
            }
            Object result;
            try {
                result = method.invoke(null, arguments);
            } catch (InvocationTargetException failure) {
                result = failure.getCause().getClass();
            }
            String text = Arrays.deepToString(new Object[] {result, arguments});
            // The identity and the name of a lambda's object differ from run to run.
            System.out.println(describe(method) + text.replaceAll("[\\w.$/]+@\\p{XDigit}+", "object"));
        }
    }

    private static Object sample(Class<?> type, int seed) {
        if (type.isArray()) {
            Object array = Array.newInstance(type.getComponentType(), seed % 4);
            for (int i = 0; i < seed % 4; i++) {
                Array.set(array, i, sample(type.getComponentType(), seed + i));
            }
            return array;
        }
        Object[] samples = {
            new String[] {"a", "", "Ab c-12 \u00e9", "0x1F", "en_GB", "true"}[seed % 6], seed % 5, (long) seed, (short) seed, (byte) seed,
            seed / 2.0, seed / 4f, "a Z1\n".charAt(seed % 5), seed % 2 == 0, Locale.ROOT, seed % 2 == 0 ? TimeUnit.class : Integer.class,
            new ArrayList<>(Arrays.asList("x", "y")), String.CASE_INSENSITIVE_ORDER, TimeUnit.DAYS,
        };
        Class<?> boxed = Array.get(Array.newInstance(type, 1), 0) == null ? type : Array.get(Array.newInstance(type, 1), 0).getClass();
        return Arrays.stream(samples).filter(boxed::isInstance).findFirst().orElse(null);
    }

    private static void useGenerics() throws Exception {
        List<Pair<String, Integer>> pairs = new ArrayList<>(Arrays.asList(Pair.of("b", 2), Pair.of("a", 3), Pair.of("a", 1)));
        pairs.sort(null);
        System.out.println(pairs + " " + (pairs.get(0).getRight() + 1) + pairs.stream().collect(LangCollectors.joining("|")));
        System.out.println(Range.of(1, 5).intersectionWith(Range.of(3, 9)).fit(7) + " " + Fraction.getFraction(6, 8).reduce().pow(2));
        MutableInt count = new MutableInt(2);
        Supplier<Integer> next = count::incrementAndGet;
        System.out.println(next.get() * count.intValue() + " " + new CompareToBuilder().append(pairs.get(0), pairs.get(1)).build());
        FailableFunction<String, Integer, IOException> length = text -> {
            if (text.isEmpty()) {
                throw new IOException("empty");
            }
            return text.length();
        };
        try {
            System.out.println(length.andThen(n -> n * 2).apply("abc") + Failable.apply(length, "ab"));
            length.apply("");
        } catch (IOException expected) {
            System.out.println(expected);
        }
        System.out.println(LazyInitializer.<String>builder().setInitializer(() -> "lazy").get().get().length());
        System.out.println(Objects.toString(MethodUtils.invokeMethod("text", "substring", 1, 3)));
    }
}
