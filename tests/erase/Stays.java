import module java.base; // a module's declaration or import
import static java.lang.Math.max;
import kit.Library;

void main() throws Throwable { // a compact source file
    interface Nearby {} // a local interface, or a static member of an inner class
    List.of(); // a call of an interface's static method
    List.of(1);
    new ArrayList<String>() {}; // the generics of a type token
    Runnable task = (Runnable & Serializable) () -> {}; // a serializable lambda or method reference
    MethodHandles.zero(void.class).invokeExact(); // a call of a method handle or a variable handle
    var counter = new Outer().new Inner() { int count; }; // a variable whose type is an anonymous class
    counter.count++;
    int Math = max(1, 2); // a static import from a class whose name a variable has
    new Names(1).reversed();
    System.out.print("ran");
}

<T extends Runnable & Serializable> void pass(T task) {
    Library.take(task); // a cast to an intersection type
}

static class Outer { class Inner {} }
enum Unit { ONE } // an enum
enum Other {}
record Point(int x) {} // a record
@Deprecated static class Old {} // an annotation
sealed interface Shape {} // a sealed class
record Dot() implements Shape {}
interface Both { default void run() {} } // an interface's method with a body
interface Ranked<T> extends Comparable<T> {} // type arguments that a library's generics call for
enum Rank implements Ranked<Rank> {}
interface Text { String get(); }
static class Word implements Text, Supplier<String> { public String get() { return ""; } } // a result type that is narrower than an overridden method's

static class Names implements Comparator<String> {
    Names(int size) {
        size++; // a statement before `this(..)` or `super(..)`
        super();
    }
    public int compare(String a, String b) { return 0; }
    public Comparator<String> reversed() { return Comparator.super.reversed(); } // a call of an interface's method through `super`
}
