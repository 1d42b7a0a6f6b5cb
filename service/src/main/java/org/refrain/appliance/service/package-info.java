/** What makes a process a well-behaved daemon: its control socket, metrics, log and systemd notifications. */
@NullMarked
package org.refrain.appliance.service;

import org.jspecify.annotations.NullMarked;
