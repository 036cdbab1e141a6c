# What `cmake --install` copies, and the Debian package made of it. No installed file holds the
# prefix, so the tree can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/consched")
set(data "${CMAKE_INSTALL_DATADIR}")

install(TARGETS consched EXPORT consched INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES consched/consched.hpp DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/consched")
install(EXPORT consched NAMESPACE consched:: FILE consched-targets.cmake
  DESTINATION "${package_folder}")
write_basic_package_version_file(consched-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/consched-config.cmake
  "${CMAKE_CURRENT_BINARY_DIR}/consched-config-version.cmake" DESTINATION "${package_folder}")
install(FILES "${PROJECT_SOURCE_DIR}/LICENSE" DESTINATION "${CMAKE_INSTALL_DOCDIR}"
  RENAME copyright)

if(NOT CONSCHED_CLI)
  return()
endif()

# Everything that is installed, without the tests.
add_custom_target(consched_product)
add_dependencies(consched_product consched consched_cli consched_manual)

set(manual "${PROJECT_BINARY_DIR}/manual")
install(TARGETS consched_cli)
# The certificate checker and proofs.json need Coq, so they are there only after ./dev prove.
install(PROGRAMS "${PROJECT_BINARY_DIR}/bin/consched-check" TYPE BIN OPTIONAL)
install(FILES "${manual}/consched.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${manual}/consched.bash" DESTINATION "${data}/bash-completion/completions"
  RENAME consched)
install(FILES "${manual}/consched.fish" DESTINATION "${data}/fish/vendor_completions.d")
install(FILES "${manual}/_consched" DESTINATION "${data}/zsh/site-functions")
install(FILES "${PROJECT_SOURCE_DIR}/README.md" TYPE DOC OPTIONAL)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" TYPE DOC)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/proofs-check/theory"
  DESTINATION "${CMAKE_INSTALL_DOCDIR}/proofs-check")
install(FILES "${PROJECT_BINARY_DIR}/proofs.json" TYPE DOC OPTIONAL)
install(CODE "set(source [[${PROJECT_SOURCE_DIR}]])\nset(doc [[${CMAKE_INSTALL_DOCDIR}]])")
install(SCRIPT "${CMAKE_CURRENT_LIST_DIR}/InstallLinked.cmake")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_SOURCE_GENERATOR TGZ)
  set(CPACK_VERBATIM_VARIABLES ON)
  set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "/build[^/]*/")
  set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}")
  set(CPACK_PACKAGE_CONTACT "The consched project")
  set(CPACK_PACKAGE_DESCRIPTION
    "Plans the best doubling schedule for advice about an interruption, runs
a program under it, and checks the theorems behind it in exact arithmetic.
The package holds the command, the C++ library and its CMake package.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
    GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
  set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/DebianLayout.cmake")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  # gnuplot draws the figures. The other dependencies are read off the binaries.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot-x11 | gnuplot-qt")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  include(CPack)
endif()
