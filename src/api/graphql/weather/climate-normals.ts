import { Field, InputType, Int, ObjectType } from 'type-graphql';
import { climateNormalsSchema, generationSchema } from '../../../core/weather/climate-normals';
import { about, maybe, plain } from '../common/describe';
import { dual, fieldsFrom } from '../common/from-schema';
import { DescriptionInput } from '../datasets/dataset-version';

@dual('MonthNormals', "One month's statistics. Published climate normals give the four that are required.")
@fieldsFrom(climateNormalsSchema.shape.months.element.shape)
class MonthNormals {}

@dual('ClimateNormals', 'A climate as monthly statistics.')
@fieldsFrom(climateNormalsSchema.shape, { months: () => [MonthNormals] })
class ClimateNormals {}

@ObjectType('WeatherGenerator', plain('What a generated record was drawn from.'))
export class WeatherGeneratorType {
  @Field(() => ClimateNormals, about('The statistics.')) normals!: ClimateNormals;
  @Field(() => Int, about('Of the random draws.')) seed!: number;
}

@InputType(about('Which years to generate.'))
@fieldsFrom(generationSchema.shape)
class GenerationInput {}

@InputType(about('A climate for which only monthly statistics are known.'))
export class GeneratedClimateInput extends DescriptionInput {
  @Field(() => String, maybe('The emissions pathway or period that it stands for.')) pathway?: string;
  @Field(() => ClimateNormals, about('The statistics.')) normals!: ClimateNormals;
  @Field(() => GenerationInput, about('The years and the seed.')) generation!: GenerationInput;
}
