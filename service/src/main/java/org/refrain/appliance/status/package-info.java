/** A snapshot of a running link, and its forms for people, scripts and Prometheus. */
@NullMarked
package org.refrain.appliance.status;

import org.jspecify.annotations.NullMarked;
