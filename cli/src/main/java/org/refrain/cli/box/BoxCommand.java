package org.refrain.cli.box;

import org.refrain.appliance.DaemonSettings;
import org.refrain.service.reload.Reading;

/** A command that runs a box. */
interface BoxCommand extends Runnable {
    Reading<DaemonSettings> read();
}
