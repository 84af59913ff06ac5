package graft.runtime;

import java.util.Deque;
import java.util.Iterator;
import java.util.Queue;

/** The views of {@code Queue} and {@code Deque}. */
@SuppressWarnings({"overrides", "rawtypes", "unchecked"})
public final class QueueViews {
    private QueueViews() {}

    public static class OfQueue extends CollectionViews.OfCollection implements Queue {
        private static final long serialVersionUID = 1L;

        protected OfQueue(Object target, Conversion elements) {
            super(target, elements);
        }

        private Queue queue$() {
            return (Queue) target$;
        }

        @Override
        public boolean offer(Object element) {
            return queue$().offer(settled$().in(element));
        }

        @Override
        public Object remove() {
            return elements$.out(queue$().remove());
        }

        @Override
        public Object poll() {
            return elements$.out(queue$().poll());
        }

        @Override
        public Object element() {
            return elements$.out(queue$().element());
        }

        @Override
        public Object peek() {
            return elements$.out(queue$().peek());
        }
    }

    public static class OfDeque extends OfQueue implements Deque {
        private static final long serialVersionUID = 1L;

        protected OfDeque(Object target, Conversion elements) {
            super(target, elements);
        }

        private Deque deque$() {
            return (Deque) target$;
        }

        @Override
        public void addFirst(Object element) {
            deque$().addFirst(settled$().in(element));
        }

        @Override
        public void addLast(Object element) {
            deque$().addLast(settled$().in(element));
        }

        @Override
        public void push(Object element) {
            deque$().push(settled$().in(element));
        }

        @Override
        public boolean offerFirst(Object element) {
            return deque$().offerFirst(settled$().in(element));
        }

        @Override
        public boolean offerLast(Object element) {
            return deque$().offerLast(settled$().in(element));
        }

        @Override
        public Object removeFirst() {
            return elements$.out(deque$().removeFirst());
        }

        @Override
        public Object removeLast() {
            return elements$.out(deque$().removeLast());
        }

        @Override
        public Object pollFirst() {
            return elements$.out(deque$().pollFirst());
        }

        @Override
        public Object pollLast() {
            return elements$.out(deque$().pollLast());
        }

        @Override
        public Object getFirst() {
            return elements$.out(deque$().getFirst());
        }

        @Override
        public Object getLast() {
            return elements$.out(deque$().getLast());
        }

        @Override
        public Object peekFirst() {
            return elements$.out(deque$().peekFirst());
        }

        @Override
        public Object peekLast() {
            return elements$.out(deque$().peekLast());
        }

        @Override
        public Object pop() {
            return elements$.out(deque$().pop());
        }

        @Override
        public boolean removeFirstOccurrence(Object value) {
            return deque$().removeFirstOccurrence(key$(value));
        }

        @Override
        public boolean removeLastOccurrence(Object value) {
            return deque$().removeLastOccurrence(key$(value));
        }

        @Override
        public Iterator descendingIterator() {
            return new CursorViews.OfIterator(deque$().descendingIterator(), elements$);
        }
    }
}
