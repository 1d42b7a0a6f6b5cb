/**
 * One end of the proxy as a service: its life, its status and its metrics.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.endhost.daemon;

import org.jspecify.annotations.NullMarked;
