# Copies other people's libraries and licences into a wheel. wheel.cmake calls these as the wheel is put together.
cmake_policy(VERSION 3.22)

# Copies the licence of each Debian package, and the standard texts to which it refers.
function(bundle_licences)
  foreach(package ${ARGN})
    if(NOT EXISTS /usr/share/doc/${package}/copyright)
      message(WARNING "No licence was found for ${package}. Add it to the wheel before you pass the wheel on.")
      continue()
    endif()
    file(READ /usr/share/doc/${package}/copyright licence)
    file(WRITE ${licences_folder}/${package}.copyright "${licence}")
    string(REGEX MATCHALL "/usr/share/common-licenses/[-.A-Za-z0-9]*[A-Za-z0-9]" texts "${licence}")
    foreach(text ${texts})
      if(EXISTS ${text})
        cmake_path(GET text FILENAME name)
        file(COPY_FILE ${text} ${licences_folder}/${name})
      endif()
    endforeach()
  endforeach()
endfunction()

# The Debian package that installed a library, or else the library's own name.
function(find_owner library result)
  cmake_path(GET library FILENAME name)
  execute_process(COMMAND dpkg-query --search */${name} OUTPUT_VARIABLE listing ERROR_QUIET)
  if(listing MATCHES "^([^:]+):")
    set(name ${CMAKE_MATCH_1})
  endif()
  set(${result} ${name} PARENT_SCOPE)
endfunction()

# Copies each library that the binaries need, under the name that they ask for. It leaves out only those that
# the manylinux standard takes from the system: the C and C++ runtimes, zlib and Expat.
function(bundle_libraries folder binaries)
  file(GET_RUNTIME_DEPENDENCIES MODULES ${binaries} RESOLVED_DEPENDENCIES_VAR libraries PRE_EXCLUDE_REGEXES
       "^ld(64|-.*)?\\.so" "^lib(c|m|mvec|dl|rt|pthread|atomic|gcc_s|stdc\\+\\+|z|expat)\\.so")
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
  foreach(library ${libraries})
    cmake_path(GET library FILENAME name)
    file(REAL_PATH "${library}" real)
    file(INSTALL "${real}" DESTINATION "${folder}" RENAME "${name}")
    # auditwheel looks at each library alone. Unless that finds its neighbours, it is tied to the module's copies.
    if(DEFINED ENV{KSP_PATCHELF})
      execute_process(COMMAND $ENV{KSP_PATCHELF} --force-rpath --set-rpath $ORIGIN "${folder}/${name}"
                      COMMAND_ERROR_IS_FATAL ANY)
    endif()
    find_owner("${real}" package)
    bundle_licences(${package})
  endforeach()
endfunction()
