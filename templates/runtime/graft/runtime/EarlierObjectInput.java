package graft.runtime;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidClassException;
import java.io.ObjectInputStream;
import java.io.ObjectStreamClass;
import java.io.ObjectStreamField;
import java.io.PushbackInputStream;
import java.util.HashSet;
import java.util.Set;

/**
 * Reads objects that an earlier translation of the same sources wrote. A class that declares no serialVersionUID gets
 * one from its methods and interfaces, generated ones too, and a mixin's application has not always had its mixin's.
 * This stream overlooks such a version, as long as the fields are the same. It uses the thread's context loader.
 */
public class EarlierObjectInput extends ObjectInputStream {
    /** A class's description starts with its name, its version and its flags. */
    private static final int LONGEST_START = 2 + 0xffff + 8 + 1;

    private final PushbackInputStream source;
    private final Set<String> withOwnData = new HashSet<String>();

    public EarlierObjectInput(InputStream in) throws IOException {
        this(new PushbackInputStream(in, LONGEST_START));
    }

    private EarlierObjectInput(PushbackInputStream source) throws IOException {
        super(source);
        this.source = source;
    }

    /** For generated code. Reads an application that was written without its mixin's writeObject, if this is one. */
    public static boolean readFieldsAlone(ObjectInputStream in, Class<?> application) throws IOException, ClassNotFoundException {
        if (!(in instanceof EarlierObjectInput) || ((EarlierObjectInput) in).withOwnData.contains(application.getName())) {
            return false;
        }
        in.defaultReadObject();
        return true;
    }

    /** Puts the start of the description back with today's version. */
    @Override
    protected ObjectStreamClass readClassDescriptor() throws IOException, ClassNotFoundException {
        DataInputStream data = new DataInputStream(source);
        String name = data.readUTF();
        long version = data.readLong();
        byte flags = data.readByte();
        if ((flags & SC_WRITE_METHOD) != 0) {
            withOwnData.add(name);
        }
        ObjectStreamClass current = withGeneratedVersion(name);
        boolean hasChanged = current != null && current.getSerialVersionUID() != version;

        ByteArrayOutputStream start = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(start);
        out.writeUTF(name);
        out.writeLong(hasChanged ? current.getSerialVersionUID() : version);
        out.writeByte(flags);
        source.unread(start.toByteArray());

        ObjectStreamClass stored = super.readClassDescriptor();
        if (hasChanged && !haveSameFields(stored, current)) {
            throw new InvalidClassException(name, "its serialVersionUID and its fields have changed");
        }
        return stored;
    }

    /** Null unless the class is there, and its version is up to the translation. */
    private static ObjectStreamClass withGeneratedVersion(String name) {
        Class<?> type;
        try {
            type = Class.forName(name, false, Thread.currentThread().getContextClassLoader());
        } catch (ClassNotFoundException missing) {
            // The stream reports this itself, if the class is needed at all.
            return null;
        }
        return isApplication(type) || !declaresVersion(type) ? ObjectStreamClass.lookup(type) : null;
    }

    private static boolean isApplication(Class<?> type) {
        Class<?>[] interfaces = type.getInterfaces();
        return interfaces.length > 0 && interfaces[0].getName().endsWith("$Mixin");
    }

    private static boolean declaresVersion(Class<?> type) {
        try {
            type.getDeclaredField("serialVersionUID");
            return true;
        } catch (NoSuchFieldException absent) {
            return false;
        }
    }

    private static boolean haveSameFields(ObjectStreamClass stored, ObjectStreamClass current) {
        ObjectStreamField[] theirs = stored.getFields();
        ObjectStreamField[] own = current.getFields();
        boolean isSame = theirs.length == own.length;
        for (int i = 0; isSame && i < own.length; i++) {
            isSame = theirs[i].getName().equals(own[i].getName()) && theirs[i].getTypeCode() == own[i].getTypeCode();
        }
        return isSame;
    }
}
