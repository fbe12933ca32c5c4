# A results folder knows built-in code by a hash of its source, which is the same for every compiler.

# Sets `result` to a generated file that defines `symbol` as the hash of the other arguments' files.
function(bitclimb_hash_source result symbol name)
  set(files "")
  foreach(source IN LISTS ARGN)
    if(IS_DIRECTORY ${source})
      file(GLOB_RECURSE source CONFIGURE_DEPENDS ${source}/*.cpp ${source}/*.hpp ${source}/*.yaml)
    endif()
    list(APPEND files ${source})
  endforeach()
  set(output ${PROJECT_BINARY_DIR}/generated/${name}_source.cpp)
  add_custom_command(OUTPUT ${output} DEPENDS ${files} COMMENT "Hashing ${name}" VERBATIM
    COMMAND ${CMAKE_COMMAND} "-DFILES=${files}" -DSYMBOL=${symbol} -DOUTPUT=${output}
            -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE})
  set_source_files_properties(${output} PROPERTIES
    SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
  set(${result} ${output} PARENT_SCOPE)
endfunction()

if(CMAKE_SCRIPT_MODE_FILE)
  set(hashes "")
  foreach(file IN LISTS FILES)
    file(SHA1 ${file} hash)
    string(APPEND hashes ${hash})
  endforeach()
  string(SHA1 hash ${hashes})
  file(WRITE ${OUTPUT}
       "extern \"C\" __attribute__((visibility(\"default\"))) const char ${SYMBOL}[] = \"${hash}\";\n")
endif()
