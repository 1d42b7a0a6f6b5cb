package org.refrain.analyzer.render;

import org.refrain.analyzer.report.Figures;
import org.refrain.analyzer.report.Report;
import org.refrain.common.settings.Units;

/** The sentences that the terminal and the page share. */
final class Wording {
    private Wording() {}

    static String subject(Report report) {
        int more = report.captures().size() - 1;
        return report.captures().get(0).name() + (more == 0 ? "" : " and " + Figures.count(more, "more file"));
    }

    static String extent(Report report) {
        return Figures.count(report.frames(), "frame") + ", " + Units.formatBytes(report.bytes()) + " over "
                + Figures.duration(report.seconds());
    }

    static String localSide(Report.Link link) {
        return link.local() + (link.localGuessed() ? ", a guess; set it with --local" : "");
    }

    static String link(Report.Link link) {
        String loss = link.lossPercent() == 0 ? "no loss" : link.lossPercent() + "% loss";
        String delay = link.rttMs() == 0 ? "no delay" : Figures.duration(link.rttMs() / 1000) + " round trip";
        String rate = link.bitsPerSecond() == 0 ? "" : Units.formatBitRate((double) link.bitsPerSecond()) + ", ";
        return rate + loss + ", " + delay + ", MTU " + link.mtu() + ", " + Figures.size(link.dictionaryBytes())
                + " dictionaries, protocol " + link.protocol();
    }

    /** Control characters would let a file's name or comment steer a terminal, or reverse the text after it. */
    static String printable(String text) {
        return text.replaceAll("\\s", " ").replaceAll("[\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069]", "?");
    }
}
