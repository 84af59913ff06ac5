import java.util.function.*;

class NestedWildcards {
    interface Box<T> { <R> Box<R> map(Function<? super T, ? extends R> function); T get(); }
    interface Seq<U> { U reduce(BiFunction<? super U, ? super U, ? extends U> function); }

    static <U> Box<Seq<U>> all(Iterable<? extends Box<? extends U>> boxes) { return null; }

    static <T extends Number> Box<T> reduce(
            Iterable<? extends Box<? extends T>> boxes, BiFunction<? super T, ? super T, ? extends T> function) {
        all(boxes).map(seq -> seq.reduce(function)).get();
        return all(boxes).map(seq -> seq.reduce(function));
    }
}
