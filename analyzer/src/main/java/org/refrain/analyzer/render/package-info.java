/** A report as text, JSON or a web page. */
@NullMarked
package org.refrain.analyzer.render;

import org.jspecify.annotations.NullMarked;
