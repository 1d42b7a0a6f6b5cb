package org.refrain.service.page;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.refrain.service.usage.BillingMonth;
import org.refrain.service.usage.Usage;
import org.refrain.service.usage.Volume;

/** The billing month, a bar for each day. */
final class UsageSection {
    private UsageSection() {}

    static Html of(Usage usage) {
        BillingMonth month = usage.thisMonth();
        Volume total = usage.totalOfThisMonth();
        Map<LocalDate, Volume> days = usage.daysOfThisMonth();
        long top = days.values().stream()
                .mapToLong(day -> Math.max(day.plain(), day.billed()))
                .reduce(1, Math::max);
        Html bars = Html.join(days.entrySet().stream().map(day -> day(month, day.getKey(), day.getValue(), top)));
        return Html.section(
                "This billing month",
                Html.of(
                        "<p class=\"legend\"><span><i class=\"plain\"></i>Without Refrain <b>%s</b></span>"
                                + "<span><i class=\"good\"></i>On the WAN <b>%s</b></span></p>",
                        Volume.format(total.plain()), Volume.format(total.billed())),
                Html.of("<p class=\"axis\">%s a day</p>", Volume.format(top)),
                Html.of(
                        "<svg class=\"graph\" viewBox=\"0 0 %d 100\" preserveAspectRatio=\"none\">%s</svg>",
                        ChronoUnit.DAYS.between(month.first(), month.last()) + 1, bars),
                Html.of("<p class=\"axis\"><span>%s</span><span>%s</span></p>", month.first(), month.last()),
                Html.join(usage.notes().stream().map(note -> Html.note("Note: " + note + "."))));
    }

    private static Html day(BillingMonth month, LocalDate date, Volume volume, long top) {
        long x = ChronoUnit.DAYS.between(month.first(), date);
        return Html.of(
                "<g><title>%s: %s, in place of %s</title>%s%s</g>",
                date,
                Volume.format(volume.billed()),
                Volume.format(volume.plain()),
                bar("plain", x, 100.0 * volume.plain() / top),
                bar("good", x, 100.0 * volume.billed() / top));
    }

    private static Html bar(String kind, long x, double height) {
        return Html.of(
                "<rect class=\"%s\" x=\"%d.1\" y=\"%.1f\" width=\".8\" height=\"%.1f\"/>",
                kind, x, 100 - height, height);
    }
}
