package org.refrain.analyzer.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.refrain.common.settings.Units;

/**
 * What to do about a report.
 *
 * @param command what to run on both boxes; empty unless the verdict is that it pays
 */
public record Recommendation(Verdict verdict, String headline, List<String> reasons, String command) {
    /** Two boxes are not worth their upkeep for less. */
    private static final double WORTHWHILE_PERCENT = 10;
    /** A difference in savings that is worth more memory or more CPU. */
    private static final double NOTICEABLE_PERCENT = 2;

    private static final double MOSTLY_CUT_PERCENT = 25;
    private static final double MUCH_OPAQUE_PERCENT = 30;
    /** Below either of these, one request decides the figures. */
    private static final long LEAST_FRAMES = 25;

    private static final long LEAST_BYTES = 32 << 10;
    private static final long SMALL_CAPTURE_BYTES = 1 << 20;
    /** The largest dictionary worth suggesting to someone whose machines are unknown. */
    private static final long LARGEST_SUGGESTION = 16L << 30;

    /** Whether two boxes are worth having. */
    public enum Verdict {
        PAYS,
        DOES_NOT_PAY,
        UNKNOWN
    }

    /** Takes the further options that the analysis ran with, quoted for a shell, to repeat them in the command. */
    public static Recommendation of(Report report, List<String> options) {
        if (report.frames() < LEAST_FRAMES || report.plainBytes() + report.missingBytes() < LEAST_BYTES) {
            String reason = "It holds " + Figures.count(report.frames(), "frame") + ", "
                    + Units.formatBytes(report.plainBytes()) + " in all. Capture an hour or more of a busy day.";
            return new Recommendation(
                    Verdict.UNKNOWN,
                    "This capture is too little to tell whether Refrain would pay.",
                    List.of(reason),
                    "");
        }
        Outlook outlook = new Outlook(report);
        Report.Result usual = report.explained();
        Report.Result best = Collections.max(report.schemes(), Comparator.comparingDouble(outlook::savedPercent));
        if (outlook.savedPercent(best) >= WORTHWHILE_PERCENT) {
            Report.Result chosen = outlook.savedPercent(usual) >= WORTHWHILE_PERCENT ? usual : best;
            return inFavour(report, outlook.headline(chosen), chosen, best, options);
        }
        if (outlook.repairPays(usual)) {
            return inFavour(report, outlook.repairHeadline(usual), usual, best, options);
        }
        double cutPercent = Figures.percentOf(report.missingBytes(), report.bytes() + report.missingBytes());
        if (cutPercent >= MOSTLY_CUT_PERCENT) {
            String reason = "The snap length cut off " + Figures.percent(cutPercent)
                    + " of the bytes. Capture whole packets and try again.";
            return new Recommendation(
                    Verdict.UNKNOWN, "This capture cannot tell whether Refrain would pay.", List.of(reason), "");
        }
        return against(report, best);
    }

    private static Recommendation inFavour(
            Report report, String headline, Report.Result chosen, Report.Result best, List<String> options) {
        Outlook outlook = new Outlook(report);
        List<String> reasons = new ArrayList<>();
        if (outlook.savedPercent(chosen) >= WORTHWHILE_PERCENT) {
            outlook.whichApplies(chosen).ifPresent(reasons::add);
        }
        outlook.time(chosen).ifPresent(reasons::add);
        outlook.loss(chosen).ifPresent(reasons::add);
        if (outlook.savedPercent(best) >= outlook.savedPercent(chosen) + NOTICEABLE_PERCENT) {
            // A box does less than this run did, but it also forwards; half leaves room for that.
            String limit = best.speedMbitPerSecond() == 0
                    ? "on a slow link"
                    : "on a link below "
                            + Units.formatBitRate(best.speedMbitPerSecond() * 1e6 / 2)
                                    .replace(".0", "");
            reasons.add("With --scheme " + best.name() + " it would save " + Figures.percent(outlook.savedPercent(best))
                    + ". Prefer it " + limit + ".");
        }
        long dictionaryBytes = chooseDictionary(report, reasons);
        warnOfSize(report, reasons);
        List<String> command = new ArrayList<>(List.of(
                "refrain bridge --lan eth1 --wan eth2 --scheme",
                chosen.name(),
                "--dictionary",
                Figures.size(dictionaryBytes)));
        command.addAll(options);
        return new Recommendation(Verdict.PAYS, headline, reasons, String.join(" ", command));
    }

    private static Recommendation against(Report report, Report.Result best) {
        Outlook outlook = new Outlook(report);
        boolean linked = report.link().protocol() > 1;
        List<String> reasons = new ArrayList<>();
        double opaquePercent = Figures.percentOf(report.opaqueBytes(), report.plainBytes());
        if (opaquePercent >= MUCH_OPAQUE_PERCENT) {
            reasons.add(Figures.percent(opaquePercent) + " of it looks encrypted or already compressed"
                    + (linked ? ", and of that only the headers shrink." : ".")
                    + " If a VPN does the encrypting, capture inside it: the boxes belong there too"
                    + (linked ? ", and can encrypt in its place." : "."));
        } else if (!linked && report.repeats().payloadBytes() < report.plainBytes() / 2) {
            reasons.add("Most of it is packet headers, which cross unchanged under protocol 1.");
        }
        if (best.savedPercentWhenFull() >= WORTHWHILE_PERCENT) {
            outlook.whichApplies(best).ifPresent(reasons::add);
        }
        outlook.loss(best).ifPresent(reasons::add);
        if (linked && (report.link().lossPercent() == 0 || report.link().rttMs() == 0)) {
            reasons.add("On a link that loses frames, the boxes speed up encrypted traffic too."
                    + " Give --loss, --rtt and --rate to see whether yours would gain.");
        }
        if (!warnOfSize(report, reasons) && opaquePercent < MUCH_OPAQUE_PERCENT) {
            chooseDictionary(report, reasons);
        }
        double percent = outlook.savedPercent(best);
        String saving = percent < 0.05 ? "nothing" : "at most " + Figures.percent(percent);
        return new Recommendation(
                Verdict.DOES_NOT_PAY,
                "Refrain will not pay on this traffic: it would save " + saving + ".",
                reasons,
                "");
    }

    private static boolean warnOfSize(Report report, List<String> reasons) {
        boolean small = report.plainBytes() < SMALL_CAPTURE_BYTES;
        if (small) {
            reasons.add("This is a small sample. An hour or more of a busy day gives figures to rely on.");
        }
        return small;
    }

    /** Never suggests less than was tried: a capture is shorter than the life of a dictionary. */
    private static long chooseDictionary(Report report, List<String> reasons) {
        long tried = report.link().dictionaryBytes();
        if (!report.breakdown().dictionaryFilled()) {
            if (report.plainBytes() >= SMALL_CAPTURE_BYTES) {
                reasons.add("The capture did not fill the " + Figures.size(tried)
                        + " dictionary, so a longer one may find more repeats.");
            }
            return tried;
        }
        long chosen = tried;
        long gained = 0;
        long farther = 0;
        for (Repeats.Distance distance : report.repeats().distances()) {
            if (distance.upToBytes() > tried && distance.upToBytes() <= LARGEST_SUGGESTION) {
                farther += distance.repeatedBytes();
                if (Figures.percentOf(farther - gained, report.plainBytes()) >= NOTICEABLE_PERCENT) {
                    chosen = distance.upToBytes();
                    gained = farther;
                }
            }
        }
        if (chosen != tried) {
            reasons.add("About " + Figures.percent(gained, report.plainBytes())
                    + " of the traffic repeats from further back than " + Figures.size(tried)
                    + " surely reaches. Analyze again with --dictionary " + Figures.size(chosen) + " to see the gain.");
        }
        return chosen;
    }
}
