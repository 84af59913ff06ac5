package bench;

import bench.Dispatch.*;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Collections;

/** Operations that read the same whether the classes of {@link Dispatch} list their interfaces or not. */
public abstract class Operations implements Workload {
    final Shape[] shapes = Mixture.of(new Shape[0], A::new, B::new, C::new, D::new);
    final Object[] objects = Mixture.of(new Object[0], A::new, B::new, C::new, D::new);

    /**
     * The objects after a use at the interface. Translated code unwraps what it turns into an {@code Object}. Reflection does
     * not, and copies a quarter of them if {@code withWrappers} is set.
     */
    final Object[] used(boolean withWrappers) {
        Object[] used = new Object[objects.length];
        for (int i = 0; i < used.length; i++) {
            Area[] area = { (Area) objects[i] };
            used[i] = area[0];
            if (withWrappers && shapes[i].size % 4 == 0) Array.set(used, i, Array.get(area, 0));
        }
        return used;
    }

    public static class Binary extends Operations {
        public long run() {
            long sum = 0;
            for (int i = 1; i < shapes.length; i++) sum += shapes[i - 1].overlap(shapes[i]);
            return sum;
        }
    }

    public static class CastAndCall extends Operations {
        public long run() {
            long sum = 0;
            for (Object o : objects) sum += ((Area) o).area();
            return sum;
        }
    }

    public static class InstanceOf extends Operations {
        final Object[] some = Mixture.of(new Object[0], A::new, B::new, Integer::valueOf, Integer::toString);

        public long run() {
            long count = 0;
            for (Object o : some) if (o instanceof Area) count++;
            return count;
        }
    }

    public static class ClassCast extends Operations {
        Object[] all = used(false);

        public long run() {
            long sum = 0;
            for (Object o : all) sum += ((Shape) o).size;
            return sum;
        }
    }

    public static class Identity extends Operations {
        Object[] all = used(false);

        public long run() {
            long count = 0;
            for (int i = 0; i < all.length; i++) if (all[i] == objects[i]) count++;
            return count;
        }
    }

    /** Only the classes of two different objects can show that neither wraps the other. */
    public static class IdentityOfOthers extends Identity {{ Collections.reverse(Arrays.asList(all)); }}

    public static class ClassCastOfWrappers extends ClassCast {{ all = used(true); }}

    public static class IdentityOfWrappers extends Identity {{ all = used(true); }}
}
