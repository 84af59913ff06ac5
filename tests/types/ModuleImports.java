import module java.base;
import module java.sql;

import other.*;

class ModuleImports {
    void exportedPackages(Path path, Connection connection) throws Exception {
        Files.lines(path).collect(Collectors.toCollection(ConcurrentLinkedDeque::new)).peek();
        connection.createStatement();
    }

    void modulesThatAreRequiredTransitively() {
        Logger.getGlobal();
        new QName("");
    }

    void aPackageImportShadowsBothModules(Date date) {
        date.getTime();
    }
}
