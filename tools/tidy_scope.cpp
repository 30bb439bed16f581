// A clang-tidy plugin that keeps the checks from walking through the system headers. clang-tidy 14
// spends most of its time there, and then discards what it found. tools/lint builds and loads it.

#include <clang/AST/ASTConsumer.h>
#include <clang/AST/ASTContext.h>
#include <clang/Frontend/FrontendPluginRegistry.h>

#include <memory>
#include <string>
#include <vector>

namespace {

using namespace clang;

// bugprone-forward-declaration-namespace compares our classes with the libraries' by name.
void add_classes(Decl* declaration, std::vector<Decl*>& scope) {
  if (isa<NamespaceDecl, LinkageSpecDecl>(declaration)) {
    for (Decl* inner : cast<DeclContext>(declaration)->decls()) add_classes(inner, scope);
  } else if (declaration->getKind() == Decl::CXXRecord &&
             declaration->getLexicalDeclContext()->isFileContext()) {
    scope.push_back(declaration);
  }
}

class ScopeSetter : public ASTConsumer {
  void HandleTranslationUnit(ASTContext& context) override {
    std::vector<Decl*> scope;
    for (Decl* declaration : context.getTranslationUnitDecl()->decls()) {
      const SourceLocation place = declaration->getLocation();
      if (place.isValid() && context.getSourceManager().isInSystemHeader(place)) {
        add_classes(declaration, scope);
      } else {
        scope.push_back(declaration);
      }
    }
    context.setTraversalScope(scope);
  }
};

class Plugin : public PluginASTAction {
  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance&, StringRef) override {
    return std::make_unique<ScopeSetter>();
  }
  bool ParseArgs(const CompilerInstance&, const std::vector<std::string>&) override { return true; }
  ActionType getActionType() override { return AddBeforeMainAction; }
};

const FrontendPluginRegistry::Add<Plugin> registration("lowlink-scope", "skips system headers");

}  // namespace
