package graft.runtime;

import java.lang.reflect.Proxy;

/** The descriptors of a call that goes through a proxy as it is written. They wait here for the proxy's target. */
public final class Handover {
    private static final ThreadLocal<Handover> INNERMOST = new ThreadLocal<Handover>();

    private static final ClassValue<Boolean> IS_PROXY = new ClassValue<Boolean>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            boolean isProxy = Proxy.isProxyClass(type);
            for (Class<?> listed : type.getInterfaces()) {
                isProxy |= listed.getName().equals("org.springframework.aop.SpringProxy");
            }
            return Boolean.valueOf(isProxy);
        }
    };

    private final String method;
    private final Type[] descriptors;
    private final Handover outer;
    /** The first object that took the descriptors. Advice may call it again, but no other gets them. */
    private Object target;

    private Handover(String method, Type[] descriptors) {
        this.method = method;
        this.descriptors = descriptors;
        this.outer = INNERMOST.get();
    }

    public static boolean isProxy(Object receiver) {
        return IS_PROXY.get(receiver.getClass()).booleanValue();
    }

    public static Handover begin(String method, Type... descriptors) {
        Handover handover = new Handover(method, descriptors);
        INNERMOST.set(handover);
        return handover;
    }

    public static Type take(Object receiver, String method, int index, Type unknown) {
        Handover handover = INNERMOST.get();
        boolean isMeant = handover != null && handover.method.equals(method) && index < handover.descriptors.length
                && (handover.target == null || handover.target == receiver);
        if (!isMeant) {
            return unknown;
        }
        handover.target = receiver;
        return handover.descriptors[index];
    }

    public void end() {
        INNERMOST.set(outer);
    }
}
