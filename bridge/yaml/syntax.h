/* What libyaml needs done before it reads a text, and after it has refused one. */
#ifndef BRIDGE_YAML_SYNTAX_H
#define BRIDGE_YAML_SYNTAX_H

#include <yaml.h>

#include "base/text.h"

/*
 * Rewrites, in place and on the same lines, the JSON that libyaml does not take. Fails for what
 * libyaml would be slow to read.
 */
bool syntax_prepare(char *text, const char *path, struct message *why);

/* Words the parser's error as "FILE:LINE: cause", without any of the text. */
void syntax_explain(const yaml_parser_t *parser, const char *path, const char *text,
                    struct message *why);

#endif
