package org.refrain.cli.capture;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.refrain.analyzer.capture.Packet;
import org.refrain.analyzer.inspect.Inspection;
import org.refrain.analyzer.render.TextReport;
import org.refrain.analyzer.traffic.CaptureSeries;
import org.refrain.cli.values.Converters;
import org.refrain.common.settings.LinkSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "inspect",
        description = "Print a line for each frame of a capture from the WAN side, with Refrain's frames decoded.",
        footer = {"  sudo tcpdump -i eth2 -c 1000 -w wan.pcap", "  refrain inspect wan.pcap"})
public final class InspectCommand implements Runnable {
    @Spec
    private CommandSpec command;

    @Parameters(
            paramLabel = "CAPTURE",
            arity = "1..*",
            description = "pcap or pcapng files, plain or compressed; - for standard input.")
    private List<Path> captures;

    @Option(
            names = "--ethertype",
            paramLabel = "TYPE",
            converter = Converters.EtherType.class,
            description = "The EtherType that the boxes use (default: 0x88B5).")
    private int etherType = LinkSettings.DEFAULT_ETHER_TYPE;

    @Override
    public void run() {
        PrintWriter out = command.commandLine().getOut();
        Inspection inspection = new Inspection(etherType);
        try (CaptureSeries series = new CaptureSeries(captures)) {
            // An error on standard output means that its reader, such as head, has seen enough.
            for (Packet packet = series.next(); packet != null && !System.out.checkError(); packet = series.next()) {
                out.println(inspection.describe(packet));
            }
            series.warnings().forEach(warning -> command.commandLine().getErr().println(TextReport.warning(warning)));
        }
    }
}
