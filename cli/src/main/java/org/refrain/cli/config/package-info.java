/**
 * The config file, whose lines become flags.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.cli.config;

import org.jspecify.annotations.NullMarked;
