package hire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.any;
import static org.mockito.Mockito.eq;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class BillingTest {
    private final Tariff tariff = new Tariff("city", 300, 5_000);
    private final Alerts alerts = mock(Alerts.class);
    private final Damage wheel = new Damage("wheel", 8_000);
    private final Invoice invoice =
            new Billing(alerts).invoice(tariff, Duration.ofMinutes(61), List.of(Extra.HELMET), List.of(wheel));

    @Test
    void chargesStartedHoursAndCapsDamage() {
        assertThat(invoice.getCharges()).extracting(charge -> charge.cents(tariff)).containsExactly(600L, 150L, 5_000L);
        assertThat(invoice.getCharges().get(0)).isInstanceOf(Duration.class);
        assertThat(invoice.getCharges().get(2)).isSameAs(wheel);
    }

    @Test
    void onlyAnExpensiveChargeRaisesAnAlert() {
        verify(alerts).expensive(eq(wheel));
        verify(alerts, never()).expensive(any(Duration.class));
    }
}
