package bench;

public abstract class Reified implements Workload {
    static final class A {}
    static final class B {}
    static final class C {}
    static final class D {}

    final Box<?>[] boxes = Box.mixture();
    /** Keeps the JIT compiler from leaving out the allocations. */
    final Object[] made = new Object[256];

    long answer() { return made[255].getClass().getName().hashCode(); }

    public static class NewObject extends Reified {
        public long run() {
            for (int i = 0; i < boxes.length; i++) made[i & 255] = boxes[i].make();
            return answer();
        }
    }

    public static class NewArray extends Reified {
        public long run() {
            for (int i = 0; i < boxes.length; i++) made[i & 255] = boxes[i].array(4);
            return answer();
        }
    }

    public static class InstanceOf extends Reified {
        public long run() {
            long count = 0;
            for (int i = 1; i < boxes.length; i++) if (boxes[i].isLike(boxes[i - 1])) count++;
            return count;
        }
    }
}
