package org.refrain.common.settings;

import org.refrain.common.Failure;

/** Range checks whose errors name the option. */
public final class Limits {
    private Limits() {}

    public static void require(String option, long value, long least, long most) {
        if (value < least || value > most) {
            throw Failure.usage(option + " " + value + " is out of range", "use " + least + " to " + most);
        }
    }
}
