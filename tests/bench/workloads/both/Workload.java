package bench;

public interface Workload {
    /** Does the work once. Both sides must give the same answer. */
    long run();
}
