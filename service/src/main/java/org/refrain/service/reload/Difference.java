package org.refrain.service.reload;

/** An option that means something else than it does to the running daemon. */
public record Difference(String key, Setting running, Setting wanted) {
    public String describe() {
        return running.shown().equals(wanted.shown())
                ? key + " is still " + wanted.shown() + ", but the file of that name has changed"
                : key + " is now " + wanted.shown() + ", but the daemon runs with " + running.shown();
    }
}
