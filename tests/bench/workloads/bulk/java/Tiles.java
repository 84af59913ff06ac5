package bench;

public final class Tiles {
    public interface Sized { int size(); }

    public static final class Tile implements Sized, Comparable<Tile> {
        final int size;

        Tile(int size) { this.size = size; }

        public int size() { return size; }
        public int compareTo(Tile other) { return Integer.compare(size, other.size); }
        public boolean equals(Object other) { return other instanceof Tile tile && tile.size == size; }
        public int hashCode() { return size; }
    }
}
