package dev.islet.api;

import dev.islet.problem.Code;

/** What is wrong with a request as HTTP, before anything looks at its meaning. */
enum ApiCode implements Code {
    ROUTE_NOT_FOUND,
    METHOD_NOT_ALLOWED,
    UNSUPPORTED_MEDIA_TYPE,
    RANGE_NOT_SATISFIABLE
}
