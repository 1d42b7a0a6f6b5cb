package org.refrain.cli.control;

import org.refrain.appliance.service.UsageRequest;
import org.refrain.cli.options.ReportOptions;
import org.refrain.service.usage.UsageText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "usage",
        description =
                "Show the bytes that crossed the WAN, and what they would have been, by day and by billing month.",
        footer = {"  sudo refrain usage --billing-day 15", "  sudo refrain usage --json | jq .this_month.wan_bytes"})
public final class UsageCommand implements Runnable {
    @Mixin
    private DaemonChoice daemon = new DaemonChoice();

    @Option(names = "--json", description = "Print one line of JSON.")
    private boolean json;

    @Option(names = "--spoke", paramLabel = "NAME", description = "Of a hub, this spoke alone.")
    private String spoke = "";

    @Option(
            names = "--billing-day",
            paramLabel = "DAY",
            converter = ReportOptions.DayOfMonth.class,
            description = "Begin each month on this day (default: the daemon's --billing-day).")
    private int billingDay;

    @Override
    public void run() {
        String answer = daemon.client().usageJson(new UsageRequest(billingDay, spoke));
        System.out.print(json ? answer + "\n" : UsageText.of(answer));
    }
}
