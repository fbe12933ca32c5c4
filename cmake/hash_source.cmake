# cmake -DSOURCE=FILE_OR_FOLDER -DOUTPUT=FILE -P hash_source.cmake
# Writes the symbol by which a results folder knows the code of a built-in plugin.
file(GLOB_RECURSE files ${SOURCE}/*.cpp ${SOURCE}/*.hpp ${SOURCE}/*.yaml)
if(NOT IS_DIRECTORY ${SOURCE})
  set(files ${SOURCE})
endif()
set(hashes "")
foreach(file IN LISTS files)
  file(SHA1 ${file} hash)
  string(APPEND hashes ${hash})
endforeach()
string(SHA1 hash ${hashes})
file(WRITE ${OUTPUT}
     "extern \"C\" __attribute__((visibility(\"default\"))) const char bitclimb_source[] = \"${hash}\";\n")
