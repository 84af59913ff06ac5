package graft.runtime;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectStreamClass;
import java.io.ObjectStreamField;

/**
 * Reads objects that an earlier translation of the same sources wrote. A class that declares no serialVersionUID gets
 * one from its methods and interfaces, generated ones too. This stream overlooks it, as long as the fields are the same.
 */
public class EarlierObjectInput extends ObjectInputStream {
    public EarlierObjectInput(InputStream in) throws IOException {
        super(in);
    }

    @Override
    protected ObjectStreamClass readClassDescriptor() throws IOException, ClassNotFoundException {
        ObjectStreamClass stored = super.readClassDescriptor();
        Class<?> type;
        try {
            type = resolveClass(stored);
        } catch (ClassNotFoundException missing) {
            // The stream reports this itself, if the class is needed at all.
            return stored;
        }
        ObjectStreamClass current = ObjectStreamClass.lookup(type);
        boolean hasChanged = current != null && current.getSerialVersionUID() != stored.getSerialVersionUID();
        return hasChanged && !declaresVersion(type) && haveSameFields(stored, current) ? current : stored;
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
