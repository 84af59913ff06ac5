package hire;

import lombok.Value;

@Value
public class Damage {
    String part;
    long repairCents;
}
