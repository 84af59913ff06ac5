package graft.runtime;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringTokenizer;
import java.util.WeakHashMap;

/** The generic supertypes of classes that were translated with {@code --erase}, which their units list. */
final class ErasedSupertypes {
    private static final Map<ClassLoader, Map<String, String>> TABLES = new WeakHashMap<>();

    private final Type site;
    private final StringTokenizer words;

    private ErasedSupertypes(Type site, String row) {
        this.site = site;
        this.words = new StringTokenizer(row, " :");
    }

    /** The superclass, then the interfaces. Null if reflection knows them. */
    static Type[] of(Type type) {
        ClassLoader loader = type.erasure.getClassLoader();
        String row = loader == null ? null : table(loader).get(type.erasure.getName());
        if (row == null) {
            return null;
        }
        List<Type> parents = new ArrayList<>();
        for (ErasedSupertypes reader = new ErasedSupertypes(type, row); reader.words.hasMoreTokens();) {
            parents.add(reader.read());
        }
        return parents.toArray(new Type[0]);
    }

    private static Map<String, String> table(ClassLoader loader) {
        synchronized (TABLES) {
            if (TABLES.containsKey(loader)) {
                return TABLES.get(loader);
            }
        }
        Map<String, String> table = new HashMap<>();
        for (Class<?> unit : Units.units(loader)) {
            for (String row : rows(unit)) {
                table.put(row.substring(0, row.indexOf(' ')), row.substring(row.indexOf(' ')));
            }
        }
        synchronized (TABLES) {
            TABLES.put(loader, table);
        }
        return table;
    }

    private static String[] rows(Class<?> unit) {
        try {
            return (String[]) unit.getField("SUPERTYPES").get(null);
        } catch (NoSuchFieldException notErased) {
            return new String[0];
        } catch (IllegalAccessException notExported) {
            return new String[0];
        }
    }

    private Type read() {
        String word = words.nextToken();
        if (word.equals("[")) {
            return read().array();
        }
        if (word.equals("+") || word.equals("-")) {
            return word.equals("+") ? Type.extending(read()) : Type.superOf(read());
        }
        int number = Integer.parseInt(words.nextToken());
        if (word.startsWith("#")) {
            Type owner = site;
            for (int level = 1; level < word.length() && owner != null; level++) {
                owner = owner.outer;
            }
            return (owner == null ? site : owner).argument(owner == null ? -1 : number);
        }
        Type[] arguments = new Type[number];
        for (int i = 0; i < number; i++) {
            arguments[i] = read();
        }
        try {
            return Type.of(Class.forName(word, false, site.erasure.getClassLoader()), arguments);
        } catch (ClassNotFoundException absent) {
            throw new TypeNotPresentException(word, absent);
        }
    }
}
