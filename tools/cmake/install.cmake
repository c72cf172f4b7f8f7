# What `cmake --install` and CPack install: the library with its CMake package, and the programs with their
# manual pages and shell completion.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ksp)
install(TARGETS ksp_api EXPORT ksp INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY src/api/include/ TYPE INCLUDE)
install(EXPORT ksp NAMESPACE ksp:: FILE ksp-config.cmake DESTINATION ${package_dir})
write_basic_package_version_file(ksp-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/ksp-config-version.cmake DESTINATION ${package_dir})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/ksp RENAME copyright)
install(FILES data/town.osm DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/ksp/examples)

if(KSP_BUILD_TOOLS)
  install(TARGETS ${KSP_PROGRAMS})
  install(FILES ${CMAKE_CURRENT_LIST_DIR}/ksp-serve.service DESTINATION lib/systemd/system)
endif()
if(KSP_BUILD_TOOLS AND NOT CMAKE_CROSSCOMPILING)
  set(share ${PROJECT_BINARY_DIR}/share)
  list(TRANSFORM KSP_PROGRAMS REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE files)
  list(TRANSFORM KSP_PROGRAMS REPLACE ".+" "${share}/man/man1/\\0.1.gz" OUTPUT_VARIABLE pages)
  add_custom_command(OUTPUT ${pages}
    COMMAND Python::Interpreter ${CMAKE_CURRENT_LIST_DIR}/manuals.py ${share} ${files}
    DEPENDS ${KSP_PROGRAMS} ${CMAKE_CURRENT_LIST_DIR}/manuals.py
    COMMENT "Writing manual pages and shell completion" VERBATIM)
  add_custom_target(ksp_manuals ALL DEPENDS ${pages})
  install(FILES ${pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(DIRECTORY ${share}/bash-completion TYPE DATA)
  # Debian's zsh looks in one folder under /usr, and in another under any other prefix.
  install(CODE "
    set(folder site-functions)
    if(CMAKE_INSTALL_PREFIX STREQUAL /usr AND EXISTS /etc/debian_version)
      set(folder vendor-completions)
    endif()
    file(INSTALL \"${share}/zsh/\" DESTINATION \"\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_DATADIR}/zsh/\${folder}\")")
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The ksp contributors" CACHE STRING "The Debian package's maintainer")
  set(CPACK_PACKAGE_DESCRIPTION "ksp imports an OpenStreetMap extract or a plain graph, and finds the exact
K shortest loopless routes on it. This package holds the command-line tools,
the HTTP server, and the C++ library with its header and CMake package.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS bash-completion)
  include(CPack)
endif()
