package org.refrain.service.page;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.refrain.appliance.status.Fleet;
import org.refrain.appliance.status.Health;
import org.refrain.appliance.status.Loss;
import org.refrain.appliance.status.PeerStatus;
import org.refrain.common.settings.Units;
import org.refrain.service.usage.Usage;
import org.refrain.service.usage.Volume;

/** A hub's spokes, worst first, each a link to its own page. */
final class FleetSection {
    private FleetSection() {}

    static Html of(List<PeerStatus> spokes, Usage usage) {
        return Html.of(
                "<section class=\"wide\"><h2>Spokes, worst first</h2><table class=\"fleet\">"
                        + "<tr><th>Spoke<th>State<th>Round trip<th>Loss<th>After repair<th>This month<th>Saved%s</table></section>",
                Html.join(Fleet.worstFirst(spokes).stream()
                        .map(spoke -> row(spoke, usage.of(spoke.name()).totalOfThisMonth()))));
    }

    private static Html row(PeerStatus spoke, Volume month) {
        Health health = Health.of(spoke);
        return Html.of(
                "<tr class=\"%s\"><td><a href=\"?spoke=%s\">%s</a><td title=\"%s\"><i></i>%s<td>%s<td>%s<td>%s<td>%s<td>%s",
                Units.label(health.level()),
                URLEncoder.encode(spoke.name(), StandardCharsets.UTF_8),
                spoke.name(),
                health.sentence(),
                health.level() == Health.Level.IMPAIRED ? "impaired" : Health.state(spoke),
                spoke.roundTripMillis() > 0 ? LinkSections.millis(spoke.roundTripMillis()) : "",
                spoke.loss().map(loss -> Loss.format(loss.beforePercent())).orElse(""),
                spoke.loss().map(loss -> Loss.format(loss.afterPercent())).orElse(""),
                Volume.format(month.billed()),
                month.savedShare());
    }
}
