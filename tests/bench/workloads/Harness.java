package bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.*;

/** Runs a workload of whichever side is on the class path. Each has JVMs of its own. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(value = 1, jvmArgsAppend = { "-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch" })
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 7, time = 300, timeUnit = TimeUnit.MILLISECONDS)
public class Harness {
    @Param("Call4")
    public String name;
    private Workload workload;

    @Setup
    public void create() throws ReflectiveOperationException { workload = named(name); }

    @Benchmark
    public long run() { return workload.run(); }

    /** Prints each workload's name, its answer, and the bytes that a run allocates for each object. */
    public static void main(String[] names) throws ReflectiveOperationException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        for (String name : names) {
            Workload workload = named(name);
            // The first run also loads classes.
            workload.run();
            long before = threads.getCurrentThreadAllocatedBytes();
            long answer = workload.run();
            System.out.println(name + " " + answer + " " + (threads.getCurrentThreadAllocatedBytes() - before) / Mixture.SIZE);
        }
    }

    private static Workload named(String name) throws ReflectiveOperationException {
        return (Workload) Class.forName("bench." + name.replace('.', '$')).getConstructor().newInstance();
    }
}
