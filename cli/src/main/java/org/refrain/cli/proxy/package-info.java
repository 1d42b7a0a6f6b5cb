/**
 * The commands of the TCP proxy.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.cli.proxy;

import org.jspecify.annotations.NullMarked;
