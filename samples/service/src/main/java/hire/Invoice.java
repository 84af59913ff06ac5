package hire;

import java.util.List;
import lombok.Builder;
import lombok.Singular;
import lombok.Value;

@Value
@Builder
public class Invoice {
    Tariff tariff;
    @Singular List<Charge> charges;

    public long getTotalCents() {
        return getCharges().stream().mapToLong(charge -> charge.cents(tariff)).sum();
    }
}
