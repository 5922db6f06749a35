/** Pagination of the list routes, and the cursors that link one page to the next. */
@NullMarked
package dev.sediment.query.http.internal.paging;

import org.jspecify.annotations.NullMarked;
