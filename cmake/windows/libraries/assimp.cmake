# Only the formats and the steps that src/assets/vehicles/import.c asks for.
set(wanted ARMATUREPOPULATE_PROCESS OBJ_IMPORTER GLTF_IMPORTER GLTF2_IMPORTER FBX_IMPORTER VALIDATEDS_PROCESS
    TRIANGULATE_PROCESS SORTBYPTYPE_PROCESS GENVERTEXNORMALS_PROCESS JOINVERTICES_PROCESS
    GLOBALSCALE_PROCESS)
set(unwanted ASSIMP_BUILD_NO_EXPORT)
foreach(registry ImporterRegistry PostStepRegistry)
  file(READ ${SOURCES}/assimp/code/Common/${registry}.cpp text)
  string(REGEX MATCHALL "ASSIMP_BUILD_NO_[A-Z0-9_]+" switches "${text}")
  list(APPEND unwanted ${switches})
endforeach()
list(TRANSFORM wanted PREPEND ASSIMP_BUILD_NO_)
list(REMOVE_ITEM unwanted ${wanted})
list(REMOVE_DUPLICATES unwanted)

set(GIT_COMMIT_HASH 0)
foreach(part VERSION_MAJOR VERSION_MINOR VERSION_PATCH PACKAGE_VERSION)
  set(ASSIMP_${part} 0)
endforeach()
configure_file(${SOURCES}/assimp/revision.h.in assimp/revision.h)
configure_file(${SOURCES}/assimp/include/assimp/config.h.in assimp/assimp/config.h)

library(assimp IN assimp/code
  INCLUDES . .. ../include ../contrib/rapidjson/include ../contrib/pugixml/src ${headers}/utf8cpp
  DEFINES ${unwanted} ASSIMP_BUILD_NO_OWN_ZLIB RAPIDJSON_HAS_STDSTRING=1 RAPIDJSON_NOMEMBERITERATORCLASS
  FILES AssetLib/glTF2/glTF2Importer.cpp AssetLib/glTF/glTFCommon.cpp AssetLib/FBX/*.cpp
        AssetLib/Obj/*.cpp CApi/CInterfaceIOWrapper.cpp Common/*.cpp Material/MaterialSystem.cpp
        PostProcessing/ArmaturePopulate.cpp
        PostProcessing/ConvertToLHProcess.cpp PostProcessing/GenVertexNormalsProcess.cpp
        PostProcessing/JoinVerticesProcess.cpp PostProcessing/ProcessHelper.cpp
        PostProcessing/ScaleProcess.cpp PostProcessing/SortByPTypeProcess.cpp
        PostProcessing/TriangulateProcess.cpp PostProcessing/ValidateDataStructure.cpp
  WITHOUT "Export|Bitmap|SGSpatial|Skeleton|StandardShapes|Subdivision|TargetAnim|ZipArchive"
  HEADERS ${PROJECT_BINARY_DIR}/assimp/assimp/config.h UNDER assimp LINKS -lz -lstdc++)
install(DIRECTORY ${SOURCES}/assimp/include/assimp DESTINATION include)
# Its headers cost more to compile than its code.
set_target_properties(assimp PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
get_target_property(files assimp SOURCES)
foreach(group FBX Obj PostProcessing Common)
  set(members ${files})
  list(FILTER members INCLUDE REGEX "/${group}/")
  # Left alone: those that bring in the macros of windows.h, or whose names clash.
  list(FILTER members EXCLUDE REGEX "Default(IO|Logger)|FBXImporter|FBXParser")
  set_source_files_properties(${members} PROPERTIES UNITY_GROUP ${group})
endforeach()
target_compile_options(assimp PRIVATE -Og -Wa,-mbig-obj)
