package org.refrain.appliance.check;

import java.util.List;
import org.refrain.common.Failure;

/** The result of one check: what is so, and unless that is fine, what to do, if the fact does not say. */
public record Finding(Level level, String fact, String cure) {
    /** A daemon starts despite a warning, and not despite a problem. */
    public enum Level {
        OK,
        WARNING,
        PROBLEM
    }

    static Finding ok(String fact) {
        return new Finding(Level.OK, fact, "");
    }

    static Finding warning(String fact, String cure) {
        return new Finding(Level.WARNING, fact, cure);
    }

    static Finding problem(String fact, String cure) {
        return new Finding(Level.PROBLEM, fact, cure);
    }

    public static boolean anyProblem(List<Finding> findings) {
        return findings.stream().anyMatch(finding -> finding.level == Level.PROBLEM);
    }

    /** Throws the first problem, if there is one. */
    public static void requireNoProblem(List<Finding> findings) {
        for (Finding finding : findings) {
            if (finding.level == Level.PROBLEM) {
                throw new Failure(finding.fact, finding.cure);
            }
        }
    }
}
