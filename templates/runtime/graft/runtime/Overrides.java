package graft.runtime;

import java.lang.reflect.Method;

/** Finds the classes in which plain Java has overridden a method that takes descriptors. It looks at each class once. */
public final class Overrides {
    private final Lookup lookup;

    /** The parameters are given by their erased types' simple names. */
    public Overrides(String name, String... parameters) {
        lookup = new Lookup(name, parameters);
    }

    public boolean isPlain(Object receiver) {
        return !(receiver instanceof Wrapped) && lookup.get(receiver.getClass()).booleanValue();
    }

    private static final class Lookup extends ClassValue<Boolean> {
        private final String name;
        private final String[] parameters;

        Lookup(String name, String[] parameters) {
            this.name = name;
            this.parameters = parameters;
        }

        @Override
        protected Boolean computeValue(Class<?> type) {
            Method found = null;
            for (Class<?> owner = type; owner != null && found == null; owner = owner.getSuperclass()) {
                found = among(owner.getDeclaredMethods());
            }
            found = found != null ? found : among(type.getMethods());
            boolean isPlain = found != null;
            for (Method other : isPlain ? found.getDeclaringClass().getDeclaredMethods() : new Method[0]) {
                isPlain &= !other.getName().equals(name.concat("$body")) || other.getParameterTypes().length <= parameters.length;
            }
            return Boolean.valueOf(isPlain);
        }

        private Method among(Method[] methods) {
            for (Method method : methods) {
                Class<?>[] types = method.getParameterTypes();
                boolean isSame = method.getName().equals(name) && types.length == parameters.length;
                for (int i = 0; isSame && i < types.length; i++) {
                    isSame = types[i].getSimpleName().equals(parameters[i]);
                }
                if (isSame) {
                    return method;
                }
            }
            return null;
        }
    }
}
