import java.util.*;
import java.util.function.*;

class Scopes<T extends Number> {
    String value;
    T item;
    static class Name { static int size; static class Part { static char size; } static Scopes<Long> Part; }

    void aLocalStartsAtItsDeclarator() {
        var before = value;
        { int first = value.length(), value = (value = 1) + first, last = value; }
        for (char value : value.toCharArray()) before += value;
        for (long value = 0; value < 1; value++) before += value;
        Function<Byte, Object> function = value -> value;
        try (Scanner value = new Scanner(this.value)) { value.next(); }
        catch (RuntimeException value) { value.getCause(); }
        finally { value.length(); }
    }

    void aSwitchBlockIsOneScope(int key) {
        switch (key) {
            case 0: value.length(); double value;
            case 1: value = 1; break;
        }
        value.length();
    }

    void variablesObscureTypesAndPackages(List<String> String, Scopes<Byte> java) {
        String text = String.get(0);
        java.item.byteValue();
        Name.Part.item.longValue();
        Name.Part part = new Name.Part();
        int size = part.size + Name.size;
    }

    <T extends CharSequence> void typeParametersShadow(T own) {
        own.length();
        item.intValue();
    }

    void aLocalClassStartsAtItsDeclaration() {
        new Name();
        class Name { Name next() { return new Name(); } }
        new Name().next();
    }

    int find(int number) { return number; }

    class Inner {
        long find(long number) { return number; }
        void theNearestClassWithTheNameWins() { find(1); Scopes.this.find(1); }
    }

    static class Holder { float value; class T { byte size; } }

    void inheritedMembersShadowLocals(char value) {
        new Holder() { float copy = value + new T().size; };
        new Object() { char copy = value; };
    }

    static class Shadow<Part extends Number> {
        static class Long { short size; }
        short size(Long own, java.lang.Long boxed) { return boxed > 0 ? own.size : 0; }
    }

    void labelsAreApart() {
        value: for (;;) if (value.isEmpty()) break value;
    }
}
