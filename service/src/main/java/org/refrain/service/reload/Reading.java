package org.refrain.service.reload;

import org.refrain.appliance.service.LogLevel;

/** A command line and its config file, read once: as options to compare, and as the daemon's own settings. */
public record Reading<S>(Configuration configuration, LogLevel logLevel, S settings) {}
