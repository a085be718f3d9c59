library(libcjson IN cjson FILES cJSON.c HEADERS cJSON.h FLAGS -DCJSON_HIDE_SYMBOLS)

library(libutf8proc IN utf8proc FILES utf8proc.c HEADERS utf8proc.h FLAGS -DUTF8PROC_STATIC)

file(CONFIGURE OUTPUT expat/expat_config.h CONTENT [[
#define BYTEORDER 1234
#define XML_CONTEXT_BYTES 1024
#define XML_DTD 1
#define XML_GE 1
#define XML_NS 1
]])
library(expat IN expat/expat/lib FILES xmlparse.c xmlrole.c xmltok.c
  HEADERS expat.h expat_external.h FLAGS -DXML_STATIC)

library(nettle IN nettle FILES sha256.c sha256-compress.c write-be32.c base16-encode.c
  HEADERS sha2.h base16.h nettle-types.h UNDER nettle)

# For the tests only.
library(cmocka IN cmocka FILES src/cmocka.c INCLUDES include HEADERS include/cmocka.h
  DEFINES HAVE_MALLOC_H HAVE_INTTYPES_H HAVE_SIGNAL_H HAVE_STRINGS_H HAVE_VSNPRINTF HAVE_SNPRINTF
          HAVE_GCC_THREAD_LOCAL_STORAGE)
