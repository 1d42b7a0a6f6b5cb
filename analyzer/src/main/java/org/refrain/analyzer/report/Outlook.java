package org.refrain.analyzer.report;

import java.util.Optional;
import org.refrain.common.settings.Units;

/** What a scheme's figures mean on the user's own link: which saving applies, and what it does to time and loss. */
final class Outlook {
    /** The constant of Mathis, Semke, Mahdavi and Ott's bound on TCP's rate under random loss. */
    private static final double MATHIS_FACTOR = Math.sqrt(1.5);

    private static final int TCP_HEADERS_BYTES = 52;
    /** A link of unknown rate is taken to be no slower than this. */
    private static final long MODEST_BITS_PER_SECOND = 2_000_000;
    /** Repair counts as working if it leaves no more than this share of the loss. */
    private static final double MAX_UNREPAIRED_SHARE = 0.25;

    private final Report report;
    private final Report.Link link;

    Outlook(Report report) {
        this.report = report;
        link = report.link();
    }

    /** The saving that decides. Without a rate it is the better one, since a link that needs help is usually full. */
    double savedPercent(Report.Result result) {
        if (link.bitsPerSecond() == 0) {
            return Math.max(result.savedPercent(), result.savedPercentWhenFull());
        }
        return report.load().isFull() ? result.savedPercentWhenFull() : result.savedPercent();
    }

    String headline(Report.Result result) {
        String times = Figures.tenths((double) report.plainBytes() / result.wireBytesWhenFull());
        if (report.load().isFull() || link.protocol() == 1) {
            return "Refrain would save " + Figures.percent(result.savedPercentWhenFull())
                    + " of this traffic: the link would carry " + times + " times as much.";
        }
        return "Refrain would save " + Figures.percent(result.savedPercent()) + " of this traffic, and "
                + Figures.percent(result.savedPercentWhenFull()) + " while the link is full: it would then carry "
                + times + " times as much.";
    }

    String repairHeadline(Report.Result result) {
        double least = Math.min(result.savedPercent(), result.savedPercentWhenFull());
        String bytes = least < 0 ? "add up to " + Figures.percent(-least) + " to the bytes" : "save few bytes";
        return "Refrain would " + bytes + ", but would speed up this link by repairing its loss.";
    }

    Optional<String> whichApplies(Report.Result result) {
        if (link.protocol() == 1) {
            return Optional.empty();
        }
        String quiet = Figures.percent(result.savedPercent());
        String full = Figures.percent(result.savedPercentWhenFull());
        if (link.bitsPerSecond() == 0) {
            return Optional.of("Expect " + quiet + " off the bill of a link with room to spare, and " + full
                    + " where frames queue for the link. Give --rate to learn which yours is.");
        }
        String load = "At " + rate((double) link.bitsPerSecond()) + ", "
                + Figures.percent(report.load().fullPercent()) + " of this traffic finds the link full, so expect ";
        return Optional.of(
                report.load().isFull()
                        ? load + full + ". With room to spare it would be " + quiet + "."
                        : load + quiet + " off the bill.");
    }

    Optional<String> time(Report.Result result) {
        return link.bitsPerSecond() == 0
                ? Optional.empty()
                : Optional.of("Sent without a pause, its busier direction takes "
                        + Figures.duration(report.load().lineSeconds()) + " of the line, and would take "
                        + Figures.duration(result.lineSeconds()) + ".");
    }

    Optional<String> loss(Report.Result result) {
        if (link.lossPercent() == 0 || link.protocol() == 1) {
            return Optional.empty();
        }
        String repair = "The boxes repair loss: " + result.undeliveredFrames() + " of "
                + Figures.count(report.frames(), "frame") + " were lost, where the link alone loses about "
                + Math.round(framesLostByCable()) + ".";
        return Optional.of(
                lossHoldsTcpBack()
                        ? repair + " Unrepaired, that loss holds a CUBIC or Reno download to about "
                                + rate(tcpBitsPerSecond()) + ", encrypted or not."
                        : repair);
    }

    /** Whether the boxes are worth having for their repair alone. */
    boolean repairPays(Report.Result result) {
        return link.protocol() > 1
                && lossHoldsTcpBack()
                && result.undeliveredFrames() <= MAX_UNREPAIRED_SHARE * framesLostByCable();
    }

    private double framesLostByCable() {
        return report.frames() * link.lossPercent() / 100;
    }

    private boolean lossHoldsTcpBack() {
        return tcpBitsPerSecond() < (link.bitsPerSecond() == 0 ? MODEST_BITS_PER_SECOND : link.bitsPerSecond()) / 2.0;
    }

    /** Infinite on a link without loss or without delay. */
    private double tcpBitsPerSecond() {
        double segmentBits = (double) Byte.SIZE * (link.mtu() - TCP_HEADERS_BYTES);
        return segmentBits * MATHIS_FACTOR / (link.rttMs() / 1000 * Math.sqrt(link.lossPercent() / 100));
    }

    private static String rate(double bitsPerSecond) {
        return Units.formatBitRate(bitsPerSecond).replace(".0", "");
    }
}
