using FixPipe.Cli;
using FixPipe.Engine;

namespace FixPipe.Tests.Declarations;

public class GeneratedFilesTests
{
    [Fact]
    public void The_schema_is_current() => Generated.AssertCurrent("schemas/pipeline.schema.json", SchemaWriter.Write(App.BuiltInSteps()));

    [Fact]
    public void The_reference_of_steps_is_current_and_has_no_page_left_over()
    {
        var pages = StepReference.Pages(App.BuiltInSteps()).ToList();
        pages.ForEach(page => Generated.AssertCurrent($"docs/{page.Path}", page.Text));
        Assert.Equal(
            pages.Skip(1).Select(page => Path.GetFileName(page.Path)).Order(),
            Directory.GetFiles(Repository.PathOf("docs/steps")).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void Each_step_has_one_entry_in_the_reference_and_the_index_leads_to_it()
    {
        var (catalog, pages) = (App.BuiltInSteps(), StepReference.Pages(App.BuiltInSteps()).ToList());
        var whole = StepReference.Whole(catalog);
        Assert.All(catalog.Types, type =>
        {
            var page = Assert.Single(pages, page => page.Text.Contains($"\n## {type.Name}\n"));
            Assert.Contains($"[`{type.Name}`]({page.Path}#{type.Name.Replace(".", "")})", pages[0].Text);
            Assert.Contains($"\n## {type.Name}\n", whole);
        });
    }
}
