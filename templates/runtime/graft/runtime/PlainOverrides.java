package graft.runtime;

import java.lang.reflect.Method;

/** Finds the classes in which plain Java has overridden a method that has an open form. It looks at each class once. */
public final class PlainOverrides extends ClassValue<Boolean> {
    private final Class<?> owner;
    private final String name;
    private final String[] parameters;

    /** The parameters are given by the simple names of their erased types, as the method is written. */
    public PlainOverrides(Class<?> owner, String name, String... parameters) {
        this.owner = owner;
        this.name = name;
        this.parameters = parameters;
    }

    /** A translated override has an open form of its own, so its objects never come to ask. */
    public boolean has(Object receiver) {
        Class<?> type = receiver.getClass();
        return type != owner && !(receiver instanceof Wrapper) && get(type).booleanValue();
    }

    @Override
    protected Boolean computeValue(Class<?> type) {
        boolean isOverridden = false;
        for (Class<?> heir = type; heir != null && heir != owner; heir = heir.getSuperclass()) {
            isOverridden |= isDeclaredIn(heir);
        }
        if (owner.isInterface()) {
            for (Method method : type.getMethods()) {
                Class<?> heir = method.getDeclaringClass();
                isOverridden |= heir != owner && owner.isAssignableFrom(heir) && method.isDefault() && matches(method);
            }
        }
        return Boolean.valueOf(isOverridden);
    }

    /** A bridge with no override beside it only makes the inherited method public. */
    private boolean isDeclaredIn(Class<?> heir) {
        boolean hasDescriptor = false;
        boolean hasCode = false;
        for (Method method : heir.getDeclaredMethods()) {
            hasDescriptor |= matches(method);
            hasCode |= isNamesake(method) && !method.isBridge();
        }
        return hasDescriptor && hasCode;
    }

    private boolean isNamesake(Method method) {
        return method.getName().equals(name) && method.getParameterCount() == parameters.length;
    }

    private boolean matches(Method method) {
        Class<?>[] types = method.getParameterTypes();
        boolean isSame = isNamesake(method);
        for (int i = 0; isSame && i < types.length; i++) {
            isSame = types[i].getSimpleName().equals(parameters[i]);
        }
        return isSame;
    }
}
