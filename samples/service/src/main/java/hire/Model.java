package hire;

import jakarta.persistence.Entity;
import lombok.AccessLevel;
import lombok.NoArgsConstructor;

/** A model that has been hired. Its time is that of the first rental. */
@Entity
@NoArgsConstructor(access = AccessLevel.PROTECTED)
public class Model extends Audited<Named> {
    Model(String name) {
        setName(name);
    }
}
