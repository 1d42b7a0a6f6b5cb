package org.refrain.common;

/** A problem that the user can mend. It is shown as one line, the cause and then the cure, with no stack trace. */
public final class Failure extends RuntimeException {
    private final boolean wrongUsage;

    public Failure(String cause, String cure) {
        this(cause, cure, false);
    }

    private Failure(String cause, String cure, boolean wrongUsage) {
        super(cause + (cause.endsWith("?") ? " " : "; ") + cure);
        this.wrongUsage = wrongUsage;
    }

    /** A mistake in the options, as opposed to one in the state of the machine. */
    public static Failure usage(String cause, String cure) {
        return new Failure(cause, cure, true);
    }

    public boolean isWrongUsage() {
        return wrongUsage;
    }
}
