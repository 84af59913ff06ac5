package graft.runtime;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringTokenizer;
import java.util.WeakHashMap;

/** The generic supertypes that a translation has erased from its classes, and that its units list. */
final class ErasedSupertypes {
    private static final Map<ClassLoader, Map<String, String>> TABLES = new WeakHashMap<>();

    /** The rows of the second say more, where a class has both. */
    private static final String[] FIELDS = {"SUPERTYPES", "SOURCE_SUPERTYPES"};

    private final Type site;
    private final StringTokenizer words;

    private ErasedSupertypes(Type site, String row) {
        this.site = site;
        this.words = new StringTokenizer(row, " :");
    }

    /** The superclass, then the interfaces. Null if reflection knows them. */
    static Type[] of(Type type) {
        Class<?> declared = type.mixin == null ? type.erasure : type.mixin;
        ClassLoader loader = declared.getClassLoader();
        String row = loader == null ? null : table(loader).get(declared.getName());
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
        List<Class<?>> units = Units.units(loader);
        for (String field : FIELDS) {
            for (Class<?> unit : units) {
                for (String row : rows(unit, field)) {
                    table.put(row.substring(0, row.indexOf(' ')), row.substring(row.indexOf(' ')));
                }
            }
        }
        synchronized (TABLES) {
            TABLES.put(loader, table);
        }
        return table;
    }

    private static String[] rows(Class<?> unit, String field) {
        try {
            return (String[]) unit.getField(field).get(null);
        } catch (NoSuchFieldException nothingErased) {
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
        if (word.startsWith("@")) {
            Type layer = read();
            return Type.layer(load(word.substring(1)), layer.erasure, layer.parts);
        }
        int number = Integer.parseInt(words.nextToken());
        if (word.startsWith(".")) {
            return read().member(load(word.substring(1)), number);
        }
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
        return Type.of(load(word), arguments);
    }

    private Class<?> load(String name) {
        try {
            return Class.forName(name, false, site.erasure.getClassLoader());
        } catch (ClassNotFoundException absent) {
            throw new TypeNotPresentException(name, absent);
        }
    }
}
