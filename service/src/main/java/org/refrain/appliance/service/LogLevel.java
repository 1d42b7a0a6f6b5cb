package org.refrain.appliance.service;

import org.refrain.common.Internal;

/** How much a line of the log matters, least first. */
@Internal
public enum LogLevel {
    INFO,
    WARNING
}
