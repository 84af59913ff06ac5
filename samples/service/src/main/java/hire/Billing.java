package hire;

import java.time.Duration;
import java.util.List;
import lombok.RequiredArgsConstructor;
import lombok.val;
import org.springframework.stereotype.Service;

@Service
@RequiredArgsConstructor
public class Billing {
    private static final long EXPENSIVE_CENTS = 2_000;

    private final Alerts alerts;

    public Invoice invoice(Tariff tariff, Duration time, List<Extra> extras, List<Damage> damages) {
        val invoice = Invoice.builder().tariff(tariff).charge(time).charges(extras).charges(damages).build();
        invoice.getCharges().stream().filter(charge -> charge.cents(tariff) >= EXPENSIVE_CENTS).forEach(alerts::expensive);
        return invoice;
    }
}
