package org.refrain.service.usage;

import java.time.LocalDate;
import java.time.YearMonth;

/** The days of one bill, both included. */
public record BillingMonth(LocalDate first, LocalDate last) {
    /** In a month that is too short for the billing day, the bill begins on its last day. */
    public static BillingMonth around(LocalDate date, int billingDay) {
        YearMonth month = YearMonth.from(date);
        if (date.isBefore(start(month, billingDay))) {
            month = month.minusMonths(1);
        }
        return new BillingMonth(
                start(month, billingDay), start(month.plusMonths(1), billingDay).minusDays(1));
    }

    private static LocalDate start(YearMonth month, int billingDay) {
        return month.atDay(Math.min(billingDay, month.lengthOfMonth()));
    }
}
