package bench;

import bench.Tiles.*;
import java.util.*;

/** The JDK's methods on objects of one class, which lists its interfaces on one side and not on the other. */
public abstract class Bulk implements Workload {
    final List<Tile> tiles = new ArrayList<>(Arrays.asList(Mixture.of(new Tile[0], Tile::new)));

    public static class Sort extends Bulk {
        public long run() {
            List<Tile> sorted = new ArrayList<>(tiles);
            Collections.sort(sorted);
            return sorted.get(100).size;
        }
    }

    public static class SortByInterface extends Bulk {
        final Comparator<Sized> bySize = Comparator.comparingInt(Sized::size);

        public long run() {
            List<Tile> sorted = new ArrayList<>(tiles);
            sorted.sort(bySize);
            return sorted.get(100).size;
        }
    }

    public static class AddAllToSet extends Bulk {
        public long run() {
            Set<Sized> set = new HashSet<>();
            set.addAll(tiles);
            return set.size();
        }
    }

    public static class AddAllToList extends Bulk {
        public long run() {
            List<Sized> list = new ArrayList<>();
            list.addAll(tiles);
            return list.get(100).size();
        }
    }

    public static class ToArray extends Bulk {
        public long run() { return tiles.toArray(new Sized[0])[100].size(); }
    }

    public static class ToArrayOfWrappers extends Bulk {
        final List<Sized> sized = new ArrayList<>(tiles);

        public long run() { return sized.toArray(new Sized[0])[100].size(); }
    }
}
