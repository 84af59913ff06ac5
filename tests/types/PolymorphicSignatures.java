import java.lang.invoke.*;
import java.util.List;

class PolymorphicSignatures {
    void calls(MethodHandle handle, VarHandle variable, int[] numbers) throws Throwable {
        handle.invokeExact();
        handle.invoke("", 1, null);
        Object plain = handle.invoke(numbers);
        int cast = (int) handle.invokeExact(1L);
        String enclosed = (String) (handle.invoke(List.of()));
        var generic = (List<String>) handle.invoke(cast > 0 ? 1 : 2);
        Runnable task = () -> variable.getAndAdd(numbers, 0, 1);
        boolean swapped = variable.compareAndSet(numbers, 0, 1, 2);
        variable.set(numbers, 0, (long) variable.get(numbers, 0));
        handle.invokeWithArguments(1, 2);
    }
}
